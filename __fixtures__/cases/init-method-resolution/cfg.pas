unit Cfg;

{$mode objfpc}{$H+}

interface

type
  IX = interface
    function V: Integer;
  end;
function Make: IX;

implementation

type
  TX = class(TInterfacedObject, IX)
    function Other: Integer;
    function IX.V = Other;
  end;
var F: Integer;
function TX.Other: Integer;
begin
  Result := F;
end;function Make: IX;
begin
  Result := TX.Create;
end;

initialization
  F := 1;
end.
