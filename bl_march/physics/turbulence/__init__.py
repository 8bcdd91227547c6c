"""The turbulence models. They are compiled into the kernel, and know it only through `interface`."""
