program Standard(input, output);

label 10;

type
  string = packed array[1..8] of char;

var
  unit, uses, interface, object, shl: integer;
  name: string;

procedure Sum(var a: array[first..last: integer] of real; function f(x: real): real);
begin
  unit := first
end;

begin
  10: output^ := name(.1.);
  goto 10
end.
