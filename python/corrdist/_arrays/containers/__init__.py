"""The containers of other libraries: taking values and labels out, and putting them back."""
