title: multipactor-notebook
description: >-
  Turns CST and SPARK3D exports into answers: is there multipactor, where, at what impact energy, of which order?
  These three reports are simulated examples. The manual is in the menu; start with the tutorial.
pages: .
app: true
studies:
  waveguide:
    input: example:waveguide
  cavity:
    input: example:cavity
  sweep:
    input: example:sweep
