"""Wall values between the stations of a result: at a place, over a stretch, and of several results on common x."""
