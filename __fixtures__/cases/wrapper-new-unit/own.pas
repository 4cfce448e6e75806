unit Own;

{$mode objfpc}{$H+}

interface

function Trim(const S: string): string;

implementation

function Trim(const S: string): string;
begin
  Result := '<' + S + '>';
end;

end.
