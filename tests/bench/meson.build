scripts += {'bench': files('test_bench.py')}
