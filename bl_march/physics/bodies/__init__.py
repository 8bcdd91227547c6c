"""The shapes: how long each surface is, the speed over it, and how it lies to the stream."""
