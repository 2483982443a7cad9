# The engine and the analyst run in Web Workers, and the view draws on the main thread.
add_library(browser_module INTERFACE)
target_compile_options(browser_module INTERFACE ${SPREADLAB_WARNINGS})
target_link_options(browser_module INTERFACE --bind --no-entry -sMODULARIZE=1)

add_subdirectory(engine)
if(NOT SPREADLAB_THREADS)
  add_subdirectory(analyst)
  add_subdirectory(app)
endif()
