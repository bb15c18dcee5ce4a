"""A self-signed certificate for 127.0.0.1."""

import shutil
import subprocess
import unittest

needs_openssl = unittest.skipUnless(shutil.which("openssl"), "openssl is not installed")


def make_certificate(folder):
    """Writes key.pem and cert.pem, and returns the path of the second."""
    # Windows knows no Ed25519, and with a CA file its libcurl looks only at DNS names.
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test"
    subprocess.run(["openssl", *request.split(), "-addext", "subjectAltName=IP:127.0.0.1,DNS:127.0.0.1"],
                   cwd=folder, check=True, capture_output=True)
    return folder / "cert.pem"
