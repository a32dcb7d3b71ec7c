"""The portal's pages as HTML, with the style sheet and scripts that they load."""
