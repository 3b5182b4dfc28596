import { expect, test } from 'vitest';
import { edgesIn, partOf, partsIn, testOf } from '../__tests__/parts';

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
