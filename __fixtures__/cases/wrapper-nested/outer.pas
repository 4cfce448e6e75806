unit Outer;

{$mode objfpc}{$H+}

interface

function Number(const S: string): Integer;

implementation

uses
  Short;

function Number(const S: string): Integer;
begin
  Result := S2I(S);
end;

end.
