unit Lib;

{$mode objfpc}{$H+}

interface

type
  TBox = class
  private
    procedure Hello;
  end;

procedure Emit(N: Integer);
procedure Say(N: Integer); inline;
procedure Quick(N: Integer); {$IFDEF FAST}inline;{$ENDIF}

implementation

procedure Later(N: Integer); forward;

procedure Emit(N: Integer);
begin
  WriteLn(N * 2);
end;

procedure Say(N: Integer);
begin
  Emit(N);
end;

procedure Quick(N: Integer);
begin
  Emit(N);
end;

procedure Later(N: Integer);
begin
  Emit(N);
end;

procedure Local(N: Integer);
begin
  Emit(N);
end;

procedure TBox.Hello;
begin
  Emit(0);
end;

end.
