project('user', 'c')

executable('shared', 'program.c', install: true,
  dependencies: [dependency('sdtf'), dependency('sdtf-http')])
executable('static', 'program.c',
  dependencies: [dependency('sdtf', static: true), dependency('sdtf-http', static: true)])
