# Puts the Python package together in python/ of the build folder, from where it can be imported,
# installed or packed into a wheel. Nothing here needs Python itself.
set(package "${PROJECT_BINARY_DIR}/python/rklcond")
file(GLOB sources CONFIGURE_DEPENDS rklcond/*.py rklcond/py.typed)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME)
  configure_file("${source}" "${package}/${name}" COPYONLY)
endforeach()
configure_file("${RKLCOND_GENERATED}/rklcond_calls.py" "${package}/_calls.py" COPYONLY)
add_custom_target(rklcond_python ALL VERBATIM
  COMMAND "${CMAKE_COMMAND}" -E create_symlink $<TARGET_FILE:rklcond> "${package}/librklcond.so")
add_dependencies(rklcond_python rklcond)

if(RKLCOND_INSTALL)
  set(RKLCOND_INSTALL_PYTHONDIR "" CACHE STRING
    "Where the Python package goes, within the prefix; if empty, where Python looks for it")
  install(CODE "
    include(\"${CMAKE_CURRENT_SOURCE_DIR}/Install.cmake\")
    install_python_package(\"${package}\" \"${RKLCOND_INSTALL_PYTHONDIR}\" \"${Python3_EXECUTABLE}\"
      \"${CMAKE_INSTALL_LIBDIR}\" \"$<TARGET_SONAME_FILE_NAME:rklcond>\")")
endif()
