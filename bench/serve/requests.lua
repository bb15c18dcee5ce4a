-- For wrk: asks for the paths in the file that it is given, one a line, round and round.
local requests = {}
local sent = 0

function init(arguments)
    for path in io.lines(arguments[1]) do
        requests[#requests + 1] = wrk.format("GET", path)
    end
end

function request()
    sent = sent % #requests + 1
    return requests[sent]
end

function done(summary)
    local errors = summary.errors
    io.write(string.format('{"requests": %d, "bytes": %.0f, "seconds": %f, "errors": %d}\n',
        summary.requests, summary.bytes, summary.duration / 1e6,
        errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
