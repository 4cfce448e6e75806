unit Lib;

{$mode objfpc}{$H+}

interface

function Countdown: Integer;

implementation

var
  Left: Integer = 3;

function Again: Integer;
begin
  Result := Countdown;
end;

function Countdown: Integer;
begin
  Result := 0;
  Dec(Left);
  if Left > 0 then
    Result := Again + 1;
end;

end.
