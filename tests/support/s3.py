"""A real S3 server on loopback: SeaweedFS, which `./dev s3` puts on the PATH."""

import hashlib
import hmac
import http.client
import json
import random
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlencode

ACCESS_KEY, SECRET_KEY = "test-key", "test-secret"
PARTS = ("master", "volume", "filer", "s3")
LONGEST_LIFE = 900  # seconds, should the test be killed


def signed(port, method, path):
    """The path with a query that authorizes the request, by AWS Signature Version 4."""
    now = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
    scope = f"{now[:8]}/us-east-1/s3/aws4_request"
    query = urlencode({"X-Amz-Algorithm": "AWS4-HMAC-SHA256", "X-Amz-Credential": f"{ACCESS_KEY}/{scope}",
                       "X-Amz-Date": now, "X-Amz-Expires": LONGEST_LIFE, "X-Amz-SignedHeaders": "host"})
    request = f"{method}\n{path}\n{query}\nhost:127.0.0.1:{port}\n\nhost\nUNSIGNED-PAYLOAD"
    key = f"AWS4{SECRET_KEY}".encode()
    digest = hashlib.sha256(request.encode()).hexdigest()
    for part in (*scope.split("/"), f"AWS4-HMAC-SHA256\n{now}\n{scope}\n{digest}"):
        key = hmac.digest(key, part.encode(), "sha256")
    return f"{path}?{query}&X-Amz-Signature={key.hex()}"


def put(port, path, data=b""):
    """Makes a bucket, or an object in one. It waits for a server that is starting."""
    for _ in range(300):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        try:
            connection.request("PUT", signed(port, "PUT", path), data)
            reply = connection.getresponse()
            if reply.status == 200:
                return
            failure = reply.read()
        except OSError as error:
            failure = error
        finally:
            connection.close()
        time.sleep(0.2)
    raise AssertionError(f"cannot put {path}: {failure}")


def free_ports():
    """For each part, one below those that the system hands out. Its other is 10,000 higher."""
    while True:
        ports = random.sample(range(11000, 21000), len(PARTS))
        with ExitStack() as held:
            try:
                for port in ports + [port + 10000 for port in ports]:
                    held.enter_context(socket.create_server(("127.0.0.1", port)))
                return ports
            except OSError:
                continue


@contextmanager
def serving():
    """Yields its port."""
    ports = free_ports()
    identity = {"name": "test", "credentials": [{"accessKey": ACCESS_KEY, "secretKey": SECRET_KEY}],
                "actions": ["Admin", "Read", "List", "Write"]}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "s3.json").write_text(json.dumps({"identities": [identity]}))
        argv = ["timeout", "-s", "KILL", str(LONGEST_LIFE), "weed", "server", "-dir=.", "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1", "-master.peers=none", "-master.telemetry=false", "-master.volumeSizeLimitMB=256",
                "-volume.preStopSeconds=0", "-s3", "-s3.ip.bind=127.0.0.1", "-s3.port.iceberg=0", "-s3.config=s3.json",
                *(f"-{part}.port={port}" for part, port in zip(PARTS, ports))]
        with subprocess.Popen(argv, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
            try:
                yield ports[-1]
            finally:
                server.terminate()
                for port in ports:
                    for name in (f"*-{port}", f"*-grpc-{port + 10000}"):
                        for leftover in Path("/tmp").glob(f"seaweedfs-{name}.sock"):
                            leftover.unlink(missing_ok=True)
