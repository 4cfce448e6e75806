unit Kinds;

{$mode objfpc}{$H+}

interface

type
  TKind = Byte;

var
  Size: Integer;

implementation

initialization
  Size := 2;
end.
