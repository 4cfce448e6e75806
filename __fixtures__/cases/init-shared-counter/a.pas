unit A;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

var
  I: Integer;

implementation

initialization
  for I := 1 to 3 do Write(I);
end.
