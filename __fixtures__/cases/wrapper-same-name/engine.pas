unit Engine;

{$mode objfpc}{$H+}

interface

procedure Emit(N: Integer);

implementation

procedure Emit(N: Integer);
begin
  WriteLn(N + 1);
end;

end.
