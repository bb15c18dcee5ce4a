foreach name : ['trees', 'values', 'edits', 'objects', 'calls']
  scripts += {'cli-diff-' + name: files('test_' + name + '.py')}
endforeach
