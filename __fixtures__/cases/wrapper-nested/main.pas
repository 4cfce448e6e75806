program Main;

{$mode objfpc}{$H+}

uses
  Outer;

function Minus(A, B: Integer): Integer;
begin
  Result := A - B;
end;

function From(A, B: Integer): Integer;
begin
  Result := Minus(B, A);
end;

procedure Pong(N: Integer); forward;

procedure Ping(N: Integer);
begin
  Pong(N);
end;

procedure Pong(N: Integer);
begin
  Ping(N);
end;

begin
  if ParamCount > 0 then
    Ping(1);
  WriteLn(Minus(From(2, Number('9')), From(3, 4)), From(From(1, 2), 7));
end.
