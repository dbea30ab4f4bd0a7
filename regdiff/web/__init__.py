"""The local page: requests in, library call, page out. `docs/serve.md` tells how it is used and kept private."""
