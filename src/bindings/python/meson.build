# The Python package. A wheel installs it; any other build leaves it in this folder, for PYTHONPATH.
wanted = get_option('python')
wanted = wanted.require(layers['gs'] and layers['table'], error_message: 'it needs all five layers')
wanted = wanted.disable_auto_if(meson.is_subproject() or meson.is_cross_build())
python_package = []
interpreter = import('python').find_installation(pure: false, required: wanted)
if not interpreter.found()
  subdir_done()
endif
python_headers = interpreter.dependency(version: '>= 3.11', required: wanted)
if python_headers.found()
  subdir('sdtf')
endif
