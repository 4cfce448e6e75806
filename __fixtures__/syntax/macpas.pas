unit Toolbox;

interface

procedure Fill(Target: univ Pointer; procedure Each(Item: Integer)); c; external;
function Log(Form: CString; ...): Integer; external name '_Log';

implementation

function Pick(Class, C: Integer): Integer;
begin
  if (Class > 0) & (C > 0) | Done then return C;
  case C of
    1: Leave;
    otherwise return 0
  end;
end;

end.
