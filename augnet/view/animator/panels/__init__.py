"""The parts of an animation frame. Each draws one thing into a box of the canvas."""
