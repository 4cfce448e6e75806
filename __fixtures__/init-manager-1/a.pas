unit A;

interface

procedure InitializeUnit;
procedure FinalizeUnit;

implementation

procedure InitializeUnit;
begin
  WriteLn('A up');
end;

procedure FinalizeUnit;
begin
  WriteLn('A down');
end;

end.
