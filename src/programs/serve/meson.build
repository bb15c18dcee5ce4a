# The parsers touch no socket or file, so tests and fuzzers can link them alone.
serve_parser_sources = files('headers.c', 'query.c', 'target.c')

microhttpd = dependency('libmicrohttpd', version: '>= 0.9.71', required: get_option('serve'))
serve_found = microhttpd.found()
if serve_found
  cli_sources += serve_parser_sources + files(
    'bytes.c', 'cache.c', 'daemon.c', 'entry.c', 'exchange.c', 'file.c', 'listener.c',
    'listing.c', os_has_extras ? 'loop/epoll.c' : 'loop/portable.c',
    'media.c', 'mhd.c', 'patience.c', 'records.c', 'root.c', 'routes.c',
    'slice.c', 'walks.c', 'workers.c',
    'filter/facet.c', 'filter/filter.c', 'filter/places.c', 'filter/words.c',
    'made/exports.c', 'made/made.c', 'made/order.c', 'made/packet.c', 'made/store.c',
    'made/tables.c',
    'scene/batches.c', 'scene/coarse.c', 'scene/legend.c', 'scene/parts.c', 'scene/scene.c')
  # Only its header, where the library is loaded when a server starts.
  cli_dependencies += for_windows ? microhttpd : microhttpd.partial_dependency(compile_args: true, includes: true)
endif
