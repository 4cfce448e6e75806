unit Lib;

{$mode objfpc}{$H+}

interface

const
  Width = 3;
  Step: Integer = 2;

function Pad(const S: string; N: Integer): string;
function Padded(const S: string): string;
function Secretly(const S: string): string;
function Wider(const S: string; N: Integer = Width + 1): string;
function Counted(const S: string): string;

implementation

const
  Secret = 5;

function Pad(const S: string; N: Integer): string;
begin
  Result := S + StringOfChar('.', N);
end;

function Padded(const S: string): string;
begin
  Result := Pad(S, Width);
end;

function Secretly(const S: string): string;
begin
  Result := Pad(S, Secret);
end;

function Wider(const S: string; N: Integer): string;
begin
  Result := Pad(S, N);
end;

function Counted(const S: string): string;
begin
  Result := Pad(S, Step);
end;

end.
