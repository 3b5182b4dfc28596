import { affectedIn, edgesIn, intakesOf, partOf, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('folders with targets, through variables, aliases, loops and functions', async () => {
  const graph = await partsIn({
    'CMakeLists.txt': `project(shop)
include(cmake/lib.cmake)
foreach(dir core net app tests)
  ADD_SUBDIRECTORY(\${dir}) # add_subdirectory(old)
endforeach()`,
    'cmake/lib.cmake': `function(shop_library)
  cmake_parse_arguments(ARG "" "NAME" "DEPS" \${ARGN})
  add_library(\${PROJECT_NAME}_\${ARG_NAME})
  add_library(shop::\${ARG_NAME} ALIAS shop_\${ARG_NAME})
  target_link_libraries(shop_\${ARG_NAME} PUBLIC \${ARG_DEPS})
endfunction()`,
    'core/CMakeLists.txt': 'shop_library(NAME core)',
    'net/CMakeLists.txt': 'shop_library(NAME net DEPS shop::core OpenSSL::SSL)',
    'app/CMakeLists.txt':
      'add_executable(app a.cpp)\ntarget_link_libraries(app PRIVATE "$<$<BOOL:1>:shop::net>" ${FOUND})',
    'tests/CMakeLists.txt':
      'add_executable(checks a.cpp)\ntarget_link_libraries(checks shop_core)\nadd_test(NAME a COMMAND checks)',
    'old/CMakeLists.txt': 'project(old)\nadd_library(old a.c)',
  });
  expect(edgesIn(graph)).toEqual({
    'app@app': 'shop_net:runtime',
    'checks@tests': 'shop_core:tests',
    'shop_core@core': '',
    'shop_net@net': 'shop_core:runtime',
  });
  expect([partOf(graph, 'shop_net').libraries, partOf(graph, 'app').notFollowed]).toEqual([
    ['OpenSSL::SSL'],
    ['the libraries that its build computes'],
  ]);
  expect(testOf(graph, 'checks')).toBe(
    '.$ ctest --test-dir build/tests --output-on-failure --no-tests=error',
  );
});

test('a function that calls itself ends', async () => {
  const graph = await partsIn({
    'CMakeLists.txt': 'project(a)\nmacro(f)\nset(X ${X}${X}x)\nf()\nf()\nendmacro()\nf()',
  });
  expect(edgesIn(graph)).toEqual({ 'a@.': '' });
});

test('options that are off are switched on, and sources from another folder make an edge', async () => {
  const graph = await partsIn({
    'CMakeLists.txt': `project(shop)
option(TESTS "Build the tests" OFF)
option(TOOLS "Build the tools" ON)
add_subdirectory(core)
if(TESTS AND NOT WIN32)
  add_subdirectory(tests)
else()
  if(TOOLS)
    add_subdirectory(tools)
  endif()
endif()`,
    'core/CMakeLists.txt': 'add_library(core a.c)',
    'core/a.c': '',
    'tests/CMakeLists.txt': `get_filename_component(stem src/tax.c NAME_WE)
add_executable(\${stem}-test ../core/a.c)
add_test(NAME a COMMAND tax-test)`,
    'tools/CMakeLists.txt': 'add_executable(${FOUND} a.c)',
  });
  expect(edgesIn(graph)).toEqual({
    'core@core': '',
    'tax-test@tests': 'core:tests',
    'tools@tools': '',
  });
  const setUps = (name) =>
    partOf(graph, name).commands.map(({ before: [first] }) =>
      (first.before?.[0] ?? first).args.slice(5),
    );
  expect(['tax-test', 'tools'].map(setUps)).toEqual([[['-DTESTS=ON'], ['-DTESTS=ON']], [[]]]);
});

test('objects that a folder hands up, options behind OR and return, and targets that may be absent', async () => {
  const graph = await partsIn({
    'CMakeLists.txt': `project(shop)
option(TESTS "" OFF)
option(ALL "" OFF)
option(SLOW "" OFF)
add_subdirectory(util)
if(TESTS OR ALL)
  add_subdirectory(tests)
endif()
if(NOT ZLIB_FOUND)
  add_subdirectory(zlib)
endif()`,
    'util/CMakeLists.txt':
      'add_library(util OBJECT u.c)\nset(OBJECTS $<TARGET_OBJECTS:util> PARENT_SCOPE)',
    'zlib/CMakeLists.txt': 'add_library(zlib z.c)',
    'tests/CMakeLists.txt':
      'if(NOT SLOW)\nreturn()\nendif()\nadd_executable(checks a.c ${OBJECTS})\nadd_test(NAME a COMMAND checks)',
  });
  expect(edgesIn(graph)['checks@tests']).toBe('util:tests');
  expect(partOf(graph, 'checks').commands[1].before[0].args.slice(5)).toEqual([
    '-DTESTS=ON',
    '-DSLOW=ON',
  ]);
  expect(['util', 'zlib'].map((name) => partOf(graph, name).commands[0].args.join(' '))).toEqual([
    'cmake --build build --target util',
    'cmake --build build',
  ]);
});

const CHECK = (name) => `add_executable(${name} a.c)\nadd_test(NAME ${name} COMMAND ${name})`;
const testFolders = (graph, name) =>
  partOf(graph, name).commands.flatMap(({ role, args }) => (role === 'Test' ? args[2] : []));

test('CTest starts in the binary folder, and excluded programs are built first', async () => {
  const graph = await partsIn({
    'CMakeLists.txt': `project(mill)
include(CTest)
include(FetchContent)
add_subdirectory(a bin)
add_subdirectory(b \${PROJECT_BINARY_DIR}/x/y EXCLUDE_FROM_ALL)
add_subdirectory(c \${ELSEWHERE})
FetchContent_Declare(Gears SOURCE_DIR \${CMAKE_CURRENT_SOURCE_DIR}/d)
FetchContent_Declare(far GIT_REPOSITORY far.git SOURCE_DIR \${CMAKE_SOURCE_DIR}/e)
FetchContent_MakeAvailable(Gears far)`,
    'a/CMakeLists.txt': 'add_subdirectory(deep)',
    'a/deep/CMakeLists.txt': CHECK('a'),
    ...Object.fromEntries([...'bcde'].map((name) => [`${name}/CMakeLists.txt`, CHECK(name)])),
  });
  expect([...graph.projects.keys()].flatMap((name) => testFolders(graph, name))).toEqual([
    'build/bin/deep',
    'build/x/y',
    'build',
    'build/_deps/gears-build',
  ]);
  expect(
    ['a', 'b'].map((name) => partOf(graph, name).commands[0].before[0].args.join(' ')),
  ).toEqual(['cmake --build build', 'cmake --build build --target b']);
});

test('tests run only from where testing is enabled', async () => {
  const graph = await partsIn({
    'CMakeLists.txt':
      'project(mill)\nadd_library(mill m.c)\nadd_subdirectory(on)\nadd_subdirectory(off)',
    'on/CMakeLists.txt': 'enable_testing()\nadd_subdirectory(unit)',
    'on/unit/CMakeLists.txt': CHECK('unit'),
    'off/CMakeLists.txt': CHECK('off'),
  });
  expect(['mill', 'unit', 'off'].map((name) => testFolders(graph, name))).toEqual([
    ['build/on'],
    ['build/on/unit'],
    [],
  ]);
  expect(partOf(graph, 'off').notFollowed).toEqual([
    'its tests, for which no `enable_testing` was found',
  ]);
});

test.each([
  ['link_libraries(gear)\nadd_library(user u.c)', 'gear:runtime'],
  ['add_library(user u.c)\nlink_libraries(gear)', ''],
  [
    'add_library(user u.c)\ntarget_link_libraries(user $<IF:$<CONFIG:Debug>,gear,m>)',
    'gear:runtime',
  ],
  [
    'add_library(user u.c)\ntarget_link_libraries(user "$<LINK_LIBRARY:WHOLE_ARCHIVE,gear,m>")',
    'gear:runtime',
  ],
  ['add_library(user u.c)\ntarget_link_libraries(user $<INSTALL_INTERFACE:gear>)', ''],
  [
    'add_library(user u.c)\nset_target_properties(user PROPERTIES VERSION 1 LINK_LIBRARIES "m;gear")',
    'gear:runtime',
  ],
  [
    'add_library(user u.c)\nset_property(TARGET user APPEND PROPERTY INTERFACE_LINK_LIBRARIES gear)',
    'gear:runtime',
  ],
  ['add_library(user u.c)\nadd_dependencies(user gear)', 'gear:config'],
  ['add_custom_command(OUTPUT u.c COMMAND press)\nadd_library(user u.c)', 'gear:config'],
  [
    'add_custom_target(made COMMAND press)\nadd_library(user u.c)\nadd_dependencies(user made)',
    'gear:config',
  ],
  ['add_custom_target(made COMMAND press)\nadd_library(user u.c)', ''],
  ['file(GLOB all ../gear/*.c)\nadd_library(user ${all})', 'gear:runtime'],
  ['add_test(NAME a COMMAND sh run.sh $<TARGET_FILE:press>)', 'gear:tests'],
  ['add_test(a ${CMAKE_BINARY_DIR}/gear/press)', 'gear:tests'],
  ['add_test(NAME press COMMAND true)', ''],
])('a link by %s', async (script, edges) => {
  const graph = await partsIn({
    'CMakeLists.txt': 'project(mill)\nadd_subdirectory(gear)\nadd_subdirectory(user)',
    'gear/CMakeLists.txt': 'add_library(gear g.c)\nadd_executable(press p.c)',
    'user/CMakeLists.txt': script,
  });
  expect(edgesIn(graph)['user@user']).toBe(edges);
});

test('headers, scripts, templates and data from other folders are taken in', async () => {
  const graph = await partsIn({
    'CMakeLists.txt':
      'project(mill)\nadd_subdirectory(gear)\nadd_subdirectory(user)\nconfigure_file(v.h.in v.h)',
    'v.h.in': '',
    'data/a.txt': '',
    'gear/api/g.h': '',
    'gear/CMakeLists.txt': 'add_library(gear g.c)',
    'gear/use.cmake': 'include_directories(${CMAKE_CURRENT_LIST_DIR}/api)',
    'user/CMakeLists.txt': `include(../gear/use.cmake)
add_executable(user u.c)
add_test(NAME a COMMAND user --from=\${CMAKE_SOURCE_DIR}/data WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})`,
  });
  expect(intakesOf(graph, 'gear')).toEqual(['v.h.in']);
  expect(intakesOf(graph, 'user')).toEqual([
    'data/**',
    expect.stringMatching(/^gear\/api\/\*\*\/\*\.\{h,/),
    'gear/use.cmake',
    'v.h.in',
  ]);
});

test('a test that is compiled into a library affects those that link it', async () => {
  const graph = await partsIn({
    'CMakeLists.txt':
      'project(mill)\nadd_subdirectory(kit)\nadd_subdirectory(gear)\nadd_subdirectory(user)',
    'kit/CMakeLists.txt': 'add_library(kit OBJECT k.cc)',
    'kit/k.cc': 'TEST_P(A, B) {}',
    'gear/CMakeLists.txt': `add_library(gear g.cc)\n${CHECK('gear_test')}`,
    'gear/t.cc': 'TEST(A, B) {}',
    'user/CMakeLists.txt': `${CHECK('user')}\ntarget_link_libraries(user kit gear)`,
  });
  expect([affectedIn(graph, 'kit', 'kit/k.cc'), affectedIn(graph, 'gear', 'gear/t.cc')]).toEqual([
    ['kit', 'user'],
    ['gear'],
  ]);
});

test('beside tests that are on, those behind an option get a build folder of their own', async () => {
  const graph = await partsIn({
    'CMakeLists.txt':
      'project(mill)\noption(GPU "" OFF)\nadd_subdirectory(unit)\nif(GPU)\nadd_subdirectory(gpu)\nendif()',
    'unit/CMakeLists.txt': CHECK('unit'),
    'gpu/CMakeLists.txt': CHECK('gpu'),
  });
  expect(['unit', 'gpu'].flatMap((name) => testFolders(graph, name))).toEqual([
    'build/unit',
    'build/with-GPU/gpu',
  ]);
});
