# The library and the binding as one WebAssembly module. .ci/wasm makes the package around it.
settings = {'include_directories': [public_include, source_include], 'dependencies': libdeflate, 'pic': false}
libsdtf_static = static_library('sdtf', core_sources, kwargs: settings)
binding = static_library('binding', 'native/open.c', 'native/records.c', 'native/shapes.c', 'native/stack.c',
  kwargs: settings)
# Meson's own link passes flags that wasm-ld lacks. With the stack first, an overflow traps.
custom_target(input: [binding, libsdtf_static], output: 'sdtf.wasm', build_by_default: true,
  command: [cc.cmd_array(), '-nostartfiles', '-Wl,--no-entry,--stack-first,-z,stack-size=1048576',
            '-Wl,--whole-archive', '@INPUT0@', '-Wl,--no-whole-archive', '@INPUT1@',
            libdeflate.get_variable('archive'), '-o', '@OUTPUT@'])
