# Runs at install time, since the place where Python looks depends on the prefix chosen then.
cmake_policy(VERSION 3.18)

# Sets folder to the place within the prefix where Python looks for packages. The prefix's own
# Python comes first, as it may be a virtual environment.
function(find_package_folder python)
  # CPack installs into a folder that ends in the package's real prefix.
  string(REGEX REPLACE "^.*/_CPack_Packages/[^/]+/[^/]+/[^/]+" "" prefix "${CMAKE_INSTALL_PREFIX}")
  set(folder lib/python3/site-packages PARENT_SCOPE)
  foreach(candidate IN ITEMS "${prefix}/bin/python3" "${python}" python3)
    execute_process(COMMAND "${candidate}" "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/site_folder.py"
      "${prefix}" OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE status)
    if(status EQUAL 0)
      set(folder "${answer}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# The package reaches the installed library by a relative link, so the prefix can be moved.
function(install_python_package package folder python libdir library)
  if(folder STREQUAL "")
    find_package_folder("${python}")
  endif()
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/." ABSOLUTE)
  get_filename_component(folder "${folder}" ABSOLUTE BASE_DIR "${prefix}")
  get_filename_component(libdir "${libdir}" ABSOLUTE BASE_DIR "${prefix}")
  file(GLOB sources "${package}/*.py" "${package}/py.typed")
  file(INSTALL ${sources} DESTINATION "${folder}/rklcond")

  set(link "${folder}/rklcond/librklcond.so")
  file(MAKE_DIRECTORY "$ENV{DESTDIR}${libdir}")
  get_filename_component(from "$ENV{DESTDIR}${folder}/rklcond" REALPATH) # lib64 may be a link to lib
  get_filename_component(to "$ENV{DESTDIR}${libdir}" REALPATH)
  file(RELATIVE_PATH target "${from}" "${to}/${library}")
  file(REMOVE "$ENV{DESTDIR}${link}")
  file(CREATE_LINK "${target}" "$ENV{DESTDIR}${link}" SYMBOLIC)
  set(CMAKE_INSTALL_MANIFEST_FILES ${CMAKE_INSTALL_MANIFEST_FILES} "${link}" PARENT_SCOPE)
  message(STATUS "If Python does not find rklcond, add to PYTHONPATH: ${folder}")
endfunction()
