unit Lib;

{$mode objfpc}{$H+}

interface

procedure Emit(N: Integer);
procedure Trace(N: Integer);
procedure Either(N: Integer);
procedure Quick(N: Integer); {$IFDEF FAST}inline;{$ENDIF}
{$IFDEF DEBUG}
procedure Probe(N: Integer);
{$ENDIF}

implementation

procedure Emit(N: Integer);
begin
  WriteLn(N * 2);
end;

procedure Trace(N: Integer);
begin
{$IFDEF DEBUG}
  Emit(N);
{$ENDIF}
end;

{$IFDEF DEBUG}
procedure Either(N: Integer);
begin
  Emit(N);
end;

{$ELSE}
procedure Either(N: Integer);
begin
  Emit(-N);
end;

{$ENDIF}

procedure Quick(N: Integer); {$IFDEF FAST}inline;{$ENDIF}
begin
  Emit(N);
end;

{$IFDEF DEBUG}
procedure Probe(N: Integer);
begin
  Emit(N);
end;

{$ENDIF}

end.
