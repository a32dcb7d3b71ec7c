site_name: RF exposure portal
site_url: !ENV SITE_URL  # or write the portal's address here; the 404 page and sitemap need it
site_author: Example Radio Works  # your company, as it appears in workbooks and PDFs

theme:
  name: material
  logo: assets/logo.svg
  favicon: assets/logo.svg
  font: false  # web fonts would be fetched from another host
  features: [navigation.tabs, navigation.top, toc.follow]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: indigo
      toggle: {icon: material/weather-night, name: Switch to dark mode}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: indigo
      toggle: {icon: material/weather-sunny, name: Switch to light mode}

nav:
  - Home: index.md
  - Devices: devices/index.md
  - Rules and limits: devices/rules/index.md

markdown_extensions: [attr_list, md_in_html]

plugins:
  search: {}
  rfexposure:
    devices_dir: devices
    pdf: false  # true needs the pdf extra
    allow_failing: false
    publish_findings: false  # true puts findings and your reasons in results.json
