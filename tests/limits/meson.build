foreach name : ['refusals', 'growth', 'large']
  scripts += {'limits-' + name: files('test_' + name + '.py')}
endforeach
