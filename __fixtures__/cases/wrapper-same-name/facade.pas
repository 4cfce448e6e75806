unit Facade;

{$mode objfpc}{$H+}

interface

procedure Emit(N: Integer);

implementation

uses
  Engine;

procedure Emit(N: Integer);
begin
  Engine.Emit(N);
end;

end.
