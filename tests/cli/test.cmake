add_dependencies(${target} spreadlab)
target_compile_definitions(${target} PRIVATE "SPREADLAB_PROGRAM=\"$<TARGET_FILE:spreadlab>\"")
