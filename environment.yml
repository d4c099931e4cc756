# For conda and Binder. A test holds this list in step with pyproject.toml.
name: riccati-lesson
channels:
  - conda-forge
dependencies:
  - python=3.11  # Binder reads only this form
  - numpy>=1.26
  - scipy>=1.12
  - threadpoolctl>=3.5
  - matplotlib>=3.9
  - pillow>=10.1
  - ipywidgets>=8.1.2
  - anywidget>=0.9.18
  - ipykernel>=6.29
  - jupyterlab>=4.4,<5
  - jupyter_core>=5.7
  - nbformat>=5.10
  - nbclient>=0.10
  - jinja2>=3.1
  - beautifulsoup4>=4.13
  - nh3>=0.2.21
  - markdown-it-py>=4.1
  - mdit-py-plugins>=0.6.1
  - pygments>=2.17
  - pip
  - pip:
      - jupyterlab-deck>=0.2,<0.3
      - django-static-mathjax>=3.2.2.1,<4
      - -e .
