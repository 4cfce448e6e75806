program Main;

{$mode objfpc}{$H+}

function Flag(N: Byte): Boolean;
begin
  Result := Boolean(N);
end;

procedure Upside(B: Boolean);
const
  True = False;
begin
  WriteLn(B = True);
end;

var
  N: Byte;
  Odd: Boolean;
  Wide: LongBool;

begin
  N := 2;
  Odd := Boolean(N);
  Wide := LongBool(Integer(N));
  if Boolean(N) = True then WriteLn('a');
  if Odd = True then WriteLn('b');
  if Flag(N) <> True then WriteLn('c');
  if Wide = True then WriteLn('d');
  Upside(False);
end.
