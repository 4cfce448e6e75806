program Main;

{$mode objfpc}{$H+}

procedure Emptied;
var
  Needed: Integer;
{$IFDEF DEBUG}
  Probe: Integer;
{$ENDIF}
begin
{$IFDEF DEBUG}
  Probe := 1;
  WriteLn(Probe);
{$ENDIF}
end;

procedure Continued;
var
  Spare: Integer;
  {$I more.inc}
begin
  More := 2;
  WriteLn(More);
end;

procedure Shared;
var
  {$I more.inc}
begin
end;

procedure Whole;
var
  Gone: Integer;
{$IFDEF DEBUG}
  Debugging: Integer;
{$ENDIF}
begin
end;

procedure Split;
var
  {$IFDEF DEBUG} First, {$ENDIF} Second: Integer;
begin
{$IFDEF DEBUG}
  First := 3;
  WriteLn(First);
{$ENDIF}
end;

begin
  Emptied;
  Continued;
  Shared;
  Whole;
  Split;
end.
