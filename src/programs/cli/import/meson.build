# Tables and lines of JSON as the input of sdtf convert.
