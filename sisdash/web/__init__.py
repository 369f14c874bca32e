"""The Dash application: pages, controls, callbacks, figures and lessons."""
