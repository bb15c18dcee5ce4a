# Without Criterion, so that ThreadSanitizer sees the library's threads alone.
test('threads-asset', executable('test-threads', 'asset.c', dependencies: exercises),
  workdir: meson.project_source_root(), timeout: 300)
if serve_found
  scripts += {'threads-server': files('test_server.py')}
endif
