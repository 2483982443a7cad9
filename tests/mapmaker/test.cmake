target_link_libraries(${target} PRIVATE spreadlab_mapmaker)
target_compile_definitions(${target} PRIVATE MAPMAKER="$<TARGET_FILE:spreadlab-mapmaker>")
add_dependencies(${target} maps spreadlab-mapmaker)
