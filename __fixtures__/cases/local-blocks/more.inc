More: Integer;
