unit Knot;

{$mode objfpc}{$H+}

interface

const
  Mark = 1;

procedure RunKnot;

implementation

uses
  Facade;

procedure RunKnot;
begin
  Greet('c');
  WriteLn;
end;

end.
