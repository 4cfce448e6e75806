program Main;

uses
  A, B, InitMgr;

begin
  InitMgr.Initialize;
  WriteLn('main');
end.
