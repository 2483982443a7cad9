file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(engine ${sources})
target_link_libraries(engine PRIVATE spreadlab::core browser_module)
# The page supplies the memory, with a limit that suits the device (web/page/engine/module.ts).
target_link_options(engine PRIVATE -sEXPORT_NAME=createEngine -sENVIRONMENT=web,worker
  -sIMPORTED_MEMORY=1 -sINITIAL_MEMORY=16MB -sMAXIMUM_MEMORY=2GB
  -sFORCE_FILESYSTEM=1 -sEXPORTED_RUNTIME_METHODS=FS)
if(SPREADLAB_THREADS)
  target_link_options(engine PRIVATE -sPTHREAD_POOL_SIZE=Module.extraThreads)
endif()
