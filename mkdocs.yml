# The example portal: the starter's settings, on the devices and pages of this repository.
INHERIT: mkdocs_rfexposure/starter/mkdocs.yml
site_name: Example Radio Works
docs_dir: site_template
plugins:
  rfexposure:
    pdf: true
