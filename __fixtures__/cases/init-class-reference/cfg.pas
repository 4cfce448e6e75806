unit Cfg;

{$mode objfpc}{$H+}

interface

type
  TB = class
    class function V: Integer; virtual;
  end;
  TK = class(TB)
    class function V: Integer; override;
  end;
const
  C: class of TB = TK;

implementation

var F: Integer;
class function TB.V: Integer;
begin
  Result := 0;
end;class function TK.V: Integer;
begin
  Result := F;
end;

initialization
  F := 1;
end.
