"""Tool paths that cut a part's slots with ball-end mills, and their check against the part."""
