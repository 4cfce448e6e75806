unit InitMgr;

// Starts the units of Main in this order, and stops them in reverse.
// Reorder the lines as you like: pasmod keeps your changes when it adds a unit.
// pasmod:init-manager 1

interface

procedure Initialize;
procedure Finalize;

implementation

uses
  A, B;

var
  Running: record
    A: Boolean;
    B: Boolean;
  end;

// True just once, and only for a unit that started.
function Stopping(var IsRunning: Boolean): Boolean;
begin
  Stopping := IsRunning;
  IsRunning := False;
end;

procedure Initialize;
begin
  A.InitializeUnit; Running.A := True;
  B.InitializeUnit; Running.B := True;
end;

procedure Finalize;
begin
  if Stopping(Running.B) then B.FinalizeUnit;
  if Stopping(Running.A) then A.FinalizeUnit;
end;

// If a unit halts or raises while it stops, the others still get their turn.
procedure FinalizeToTheEnd;
var
  Saved: Pointer;
begin
  Saved := System.ExitProc;
  System.ExitProc := @FinalizeToTheEnd;
  Finalize;
  System.ExitProc := Saved;
end;

initialization

finalization
  FinalizeToTheEnd;

end.
