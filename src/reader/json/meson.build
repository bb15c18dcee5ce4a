core_sources += files(
  'characters.c', 'check.c', 'lines.c', 'number.c', 'order.c', 'outline.c', 'place.c', 'print.c',
  'repeats.c', 'scan.c', 'shares.c', 'tokens.c', 'value.c',
  'kernels/dispatch.c', 'kernels/portable.c')
core_sources += custom_target(output: 'powers.c', command: [python, files('powers.py')],
                              capture: true)

# Each x86 kernel is compiled with its own instructions, and runs only where dispatch.c finds them.
if host_machine.cpu_family() == 'x86_64'
  foreach name, flag : {'avx2': ['-mavx2'], 'avx512': ['-mavx512bw', '-mavx512dq']}
    core_parts += static_library(name, 'kernels' / name + '.c',
      c_args: [flag, '-mpclmul', '-mpopcnt', '-mbmi', '-mbmi2'],
      include_directories: [public_include, source_include],
      gnu_symbol_visibility: 'hidden',
      pic: true).extract_all_objects(recursive: false)
  endforeach
elif host_machine.cpu_family() == 'aarch64' and host_machine.endian() == 'little'
  core_sources += files('kernels/neon.c')
elif for_wasm
  core_sources += files('kernels/simd128.c')
endif
