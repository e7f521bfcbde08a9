"""Holds a steel ball 9 mm below a magnet, with an LQR gain and an observer from python-control."""

import control
import numpy as np

import fliess

magnet = fliess.Model("""
    input volts
    param mass = 0.068, pull = 3.27e-5, resistance = 11, inductance = 0.4125
    state gap = 0.0095, speed = 0, current = 1.3
    gap' = speed
    speed' = 9.81 - pull*(current/gap)^2/mass
    current' = (volts - resistance*current)/inductance
    output gap
""")
hover = fliess.linearise(magnet, trim={"gap": 0.009})
a, b, c, _ = hover.matrices

# The gain's last entry is for the integral of the error, which makes up for a wrong mass.
gain, _, _ = control.lqr(hover.to_control(), np.diag([1e6, 0, 0, 1e9]), 1, integral_action=c)
observer = control.place(a.T, c.T, [-300, -320, -340]).T
estimate = np.hstack([a - observer @ c, np.zeros((3, 1))]) - b @ gain
controller = control.ss(np.vstack([estimate, np.zeros(4)]), np.vstack([observer, 1]), -gain, 0)
controller.update_names(inputs="error", outputs="volts")

loop = fliess.Model(
    """
    part magnet
    part controller
    param target = 0, bias = 0
    controller.error = magnet.gap - target
    magnet.volts = bias + controller.volts
    output gap = magnet.gap, volts = magnet.volts
    """,
    parts={"magnet": magnet, "controller": controller},
).with_values(target=hover.output[0], bias=hover.input[0])

margins = fliess.margins(loop, break_at="magnet.volts")
summary = loop.simulate([0, 2], sweep={"magnet.mass": [0.064, 0.068, 0.072]}).summary()
print(margins, summary, sep="\n")
