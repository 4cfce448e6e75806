unit Caller;

{$mode objfpc}{$H+}

interface

procedure Run;

implementation

uses
  Facade;

procedure Run;
begin
  Greet(1);
  WriteLn;
end;

initialization
  WriteLn('caller');

end.
