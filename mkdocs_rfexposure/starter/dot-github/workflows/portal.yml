# To publish, set Settings > Pages > Source to "GitHub Actions".
name: RF exposure portal

on:
  pull_request:
  push:
    branches: [main, master]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0  # the diff and the revision tables need the whole history
          submodules: true
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install -r requirements.txt
      - name: Put the changes in the summary
        if: github.event_name == 'pull_request'
        # HEAD is the pull request merged into its base, so HEAD^1 is that base.
        run: rfexposure diff HEAD^1 --skip-drafts --format markdown >> "$GITHUB_STEP_SUMMARY"
      - run: rfexposure check --skip-drafts devices  # remove this line if you set allow_failing
      - run: mkdocs build --strict
        env:
          # The 404 page and the sitemap need it. Change it for your own domain, or a user's site.
          SITE_URL: https://${{ github.repository_owner }}.github.io/${{ github.event.repository.name }}/
      - uses: actions/upload-pages-artifact@v5
        if: github.event_name == 'push'
        with:
          path: site

  publish:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v5
