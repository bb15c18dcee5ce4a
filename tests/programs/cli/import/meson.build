foreach name : ['tables', 'lines']
  scripts += {'cli-import-' + name: files('test_' + name + '.py')}
endforeach
