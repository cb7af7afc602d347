pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

add_executable(test_abi
  arguments.c callbacks.c fixture.c layouts.c main.c options.c reentry.c requests.c)
target_link_libraries(test_abi PRIVATE rklcond::rklcond PkgConfig::cmocka m)
target_compile_definitions(test_abi PRIVATE PROJECT_VERSION="${PROJECT_VERSION}")
foreach(group IN ITEMS arguments callbacks layouts options reentry requests)
  add_test(NAME abi.${group} COMMAND test_abi ${group})
endforeach()

add_executable(test_c89 c89.c)
set_target_properties(test_c89 PROPERTIES C_STANDARD 90 C_EXTENSIONS OFF)
target_compile_options(test_c89 PRIVATE -pedantic-errors -Wstrict-prototypes)
target_link_libraries(test_c89 PRIVATE rklcond::rklcond)
add_test(NAME abi.c89 COMMAND test_c89)
