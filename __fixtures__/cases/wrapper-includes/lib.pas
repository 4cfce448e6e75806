unit Lib;

{$mode objfpc}{$H+}

interface

procedure Emit(N: Integer);
procedure Say(N: Integer);
procedure Tell(N: Integer);

implementation

procedure Emit(N: Integer);
begin
  WriteLn(N * 2);
end;

procedure Say(N: Integer);
begin
  Emit(N);
end;

procedure Tell(N: Integer);
begin
  Emit(N);
end;

end.
