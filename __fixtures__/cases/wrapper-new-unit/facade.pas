unit Facade;

{$mode objfpc}{$H+}

interface

procedure Greet(const S: string);

implementation

uses
  Engine;

procedure Greet(const S: string);
begin
  Emit(S);
end;

end.
