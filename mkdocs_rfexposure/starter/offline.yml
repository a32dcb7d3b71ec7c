# A copy that works from a disk: mkdocs build -f offline.yml
INHERIT: mkdocs.yml
site_url: ""
site_dir: site-offline
plugins:
  offline: {}
extra:
  polyfills: [assets/iframe-worker.js]  # without a local one, the offline plugin loads it from a CDN
