"""From a project's folder to the files of its portal, for the plugin and for export alike."""
