unit B;

interface

procedure InitializeUnit;
procedure FinalizeUnit;

implementation

procedure InitializeUnit;
begin
  WriteLn('B up');
end;

procedure FinalizeUnit;
begin
  WriteLn('B down');
end;

end.
