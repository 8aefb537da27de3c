"""The public models, which are all that a view is given; and the adapter, which builds a `Result`."""
