# Python cannot load a library that is sanitized, or built for another machine.
if(RKLCOND_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()
execute_process(COMMAND "${Python3_EXECUTABLE}"
  -c "import sys, numpy.typing; sys.exit(sys.version_info < (3, 9))"
  RESULT_VARIABLE status ERROR_QUIET)
if(NOT status EQUAL 0)
  rklcond_do_without(BUILD_TESTING "Python 3.9 or later with NumPy" python3-numpy
    "the Python package is not tested")
  return()
endif()

function(add_python_test name file)
  add_test(NAME python.${name} COMMAND Python3::Interpreter -B -W error::ResourceWarning
    "${CMAKE_CURRENT_SOURCE_DIR}/test_${file}.py" ${ARGN})
  set_tests_properties(python.${name} PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BUILD=${PROJECT_BINARY_DIR};CMAKE=${CMAKE_COMMAND}")
endfunction()

foreach(name solver arrays callbacks gas mesh)
  add_python_test(${name} ${name})
endforeach()

if(RKLCOND_HOST)
  add_python_test(example example)
  set_property(TEST python.example APPEND PROPERTY ENVIRONMENT ${RKLCOND_MPI_TEST_ENVIRONMENT}
    "MINI=$<TARGET_FILE:rklcond-mini>")
endif()
if(RKLCOND_INSTALL)
  add_python_test(cmake_install install CMakeInstall)
  add_python_test(source_archive install SourceArchive)
  add_python_test(pip install Pip)
  set_tests_properties(python.source_archive PROPERTIES LABELS slow)
  set_tests_properties(python.pip PROPERTIES LABELS slow COST 100)
endif()
