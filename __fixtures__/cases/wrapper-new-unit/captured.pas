unit Captured;

{$mode objfpc}{$H+}

interface

uses
  Own;

procedure RunCaptured;

implementation

uses
  Short;

procedure RunCaptured;
begin
  WriteLn(S2I('1'), Trim(' a '));
end;

end.
