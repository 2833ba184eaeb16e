"""Parts that exist: fitting settings to measured flanks, a pinion for a measured gear, and corrections."""
