unit Facade;

{$mode objfpc}{$H+}

interface

procedure Greet(N: Integer);

implementation

uses
  Caller, Engine;

procedure Greet(N: Integer);
begin
  Emit(N);
end;

end.
